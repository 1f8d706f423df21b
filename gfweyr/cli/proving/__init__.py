"""The commands that prove, and check proofs."""
