"""Finding phenotypes in English prose, such as a clinic letter; docs/letters.md has the rules.

`sentences` splits the text, and `words` gives each word its stem. `dictionary` holds the names of
the terms, and `matching` finds them in a sentence. `denial`, `doubt` and `people` then read the
words around each term, and `findings` puts it all together. Nothing here stores or logs the text.
"""
