"""Who did what: a result's predicates and their arguments, as rows with words and meanings."""
