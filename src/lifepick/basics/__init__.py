"""Errors, files and checks that every layer may use. No statistics."""
