"""Other people's text and files, turned into matrices or ideals."""
