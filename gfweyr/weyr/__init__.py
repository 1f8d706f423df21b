"""Weyr structures, forms and centralizers."""
