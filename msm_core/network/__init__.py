"""Networks: the types, readers, generators and colorings."""
