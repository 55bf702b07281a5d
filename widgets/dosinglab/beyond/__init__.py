"""Extensions of the paper's model, one assumption a module. These results are ours, not the paper's."""
