"""Asks the peer about one component at a time. It imports only the peer and the standard library."""
