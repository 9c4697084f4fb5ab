"""Families that are given by one formula."""
