"""Tokens in a normal form: equal where only layout differs. Start at normal_form.py.

A rule drops or changes a token only where its language says that this means nothing.
"""
