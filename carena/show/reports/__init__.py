"""What each command says: one module to a kind of result, each giving a `Description`."""
