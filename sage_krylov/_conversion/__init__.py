"""Checks what users pass, copies it into the library, and copies the results back into objects of Sage."""
