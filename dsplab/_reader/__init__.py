"""The book on a reader's machine: their own copy, and the extension that opens it alive."""
