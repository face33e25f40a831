"""Turn a path into lines of text: archives, compression, encodings and limits on size."""
