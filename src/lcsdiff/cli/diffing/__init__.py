"""What the commands that show a diff share: settings in, each file drawn."""
