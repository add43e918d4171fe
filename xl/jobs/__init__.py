"""Read, ask ``qrla``, and give a result: the one path behind a command, a button and a function."""
