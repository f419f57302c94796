"""The size check: a policy, fair counts, a verdict and its reports."""
