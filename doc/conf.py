"""Sphinx settings."""

import sage_krylov

project = "sage_krylov"
release = sage_krylov.__version__
extensions = ["sphinx.ext.autodoc"]
default_role = "math"
highlight_language = "none"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
toc_object_entries = False
html_theme = "classic"
html_theme_options = {"body_max_width": "60em"}
html_show_copyright = False
