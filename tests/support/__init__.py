"""Builders and comparisons that many tests share."""
