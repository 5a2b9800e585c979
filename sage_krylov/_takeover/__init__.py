"""Adds methods to the classes of Sage, and takes over their own methods while ``accelerate`` is on."""
