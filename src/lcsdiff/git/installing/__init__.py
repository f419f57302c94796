"""What `lcsdiff install` writes, and `lcsdiff uninstall` takes back."""
