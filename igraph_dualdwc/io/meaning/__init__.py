"""What a table or a matrix says: roles, weights, names, and every guard, once."""
