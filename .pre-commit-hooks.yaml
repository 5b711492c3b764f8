- id: span-check
  name: span check
  description: Check that the paper and its Lean formalization are still aligned.
  entry: span check
  language: python
  # Deleting a file can break a link too, and pre-commit passes no deleted file.
  always_run: true
  pass_filenames: false
