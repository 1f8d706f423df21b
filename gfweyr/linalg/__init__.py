"""Exact linear algebra over finite fields: row operations, echelon forms, solving."""
