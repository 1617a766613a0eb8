"""The settings of the manual's site. To build it: ``sphinx-build -W docs build/site``."""

import sys
from pathlib import Path

import brw

sys.path.insert(0, str(Path(__file__).parent / "_site"))

project = "brw"
release = brw.__version__
html_title = f"brw {release}"

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "markdown_pages",
    "reference_pages",
]
exclude_patterns = ["_site"]

myst_heading_anchors = 3
myst_enable_extensions = ["deflist"]
smartquotes = False  # it would turn the two dashes of a flag into one
highlight_language = "text"
suppress_warnings = ["misc.highlighting_failure"]  # Pygments does not know Cypher's minus sign

default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
autosummary_generate = False
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
python_maximum_signature_line_length = 100
toc_object_entries_show_parents = "hide"

copybutton_prompt_text = r"\$ |>>> |\.\.\. {4,}"
copybutton_prompt_is_regexp = True

html_theme = "furo"
html_static_path = ["_site/static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
