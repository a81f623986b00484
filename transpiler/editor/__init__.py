"""A language server that stands between an editor, with the original text, and clangd."""
