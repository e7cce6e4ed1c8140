"""What a coordinator answers for: the audit log, deletion, withdrawn consent and the study's sign-in rule."""
