"""Rebuild the human bundle's files: ``python -m rebuild.human``.

It needs pip, npm and zstd, and Debian 12's apt-get and dpkg. CREDITS.md names each source.
"""
