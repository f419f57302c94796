repos:
  - repo: local
    hooks:
      # The checkout's own lcsdiff, so that the hook is always the code being worked on.
      - id: lcsdiff-check
        name: lcsdiff change size
        entry: .venv/bin/lcsdiff check
        language: system
        pass_filenames: false
        always_run: true
        verbose: true
