"""The portal: a Django app for each step of a study."""
