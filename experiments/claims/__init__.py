"""The claims of Eden, Feige and Feldman that can be computed. `registry` lists them."""
