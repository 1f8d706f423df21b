"""The one checker of claims. ``verify`` calls it, and a certificate is cut from its source.

A check returns what it has proved, which is then compared with the claim, or raises ``Unproved``.
It trusts nothing in the data, and it never searches.

A certificate joins these files into one, and keeps only the definitions that it uses. So a name is
defined once in the whole folder, and is imported by ``from ... import``. A dictionary with a name
in capitals is a table of cases, of which a certificate keeps only its own.
"""
