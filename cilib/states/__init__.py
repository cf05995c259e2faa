"""Find a record's lasting states: the paper's ruins if they last, and else ways of moving."""
