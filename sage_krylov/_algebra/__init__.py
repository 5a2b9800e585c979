"""The steps of the algorithms that are written in Python, because they need the arithmetic of Sage."""
