"""Questions that take many solves. Each subpackage has one subject."""
