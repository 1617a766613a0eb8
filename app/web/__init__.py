"""The page and the JSON routes of ``brw serve``."""
