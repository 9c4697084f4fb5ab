"""How many units tell two families apart."""
