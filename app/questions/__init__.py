"""The kinds of question that brw answers. Each has a folder, and `kinds` lists them."""
