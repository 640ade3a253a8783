"""The shared tests that rewrite a block's example: live edits, and starting afresh."""
