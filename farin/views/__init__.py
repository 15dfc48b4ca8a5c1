"""Views that several topics share. A view turns a Study into blocks, or raises InputError to say why it cannot."""
