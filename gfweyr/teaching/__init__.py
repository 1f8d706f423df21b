"""The working behind a Weyr form, and exercises that can be done by hand."""
