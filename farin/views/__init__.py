"""Each view turns a Study into blocks. It raises InputError, in words, where the data cannot support it."""
