"""How reliable each action is, and how well a model picks it (Werling et al. 2015, section 4.2)."""
