"""The only code that knows git or pygit2."""
