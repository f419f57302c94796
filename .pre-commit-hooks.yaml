# Both hooks ask git what changed: pre-commit's list of files leaves out deletions and old names.
# `verbose` shows a warning, which pre-commit hides when a hook passes.
- id: lcsdiff-check
  name: lcsdiff change size
  description: Count the staged lines and enforce size limits.
  entry: lcsdiff check
  language: python
  pass_filenames: false
  always_run: true
  verbose: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"

- id: lcsdiff-check-push
  name: lcsdiff push size
  description: Count the lines that a push brings and enforce size limits.
  entry: lcsdiff check
  language: python
  pass_filenames: false
  always_run: true
  verbose: true
  stages: [pre-push]
  minimum_pre_commit_version: "3.2.0"
