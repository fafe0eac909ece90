"""One YAML file for each rule. Its name is the rule's id."""
