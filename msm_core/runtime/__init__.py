"""What the library needs of the machine that it runs on."""
