"""The size check: a policy, fair counts, and a verdict."""
