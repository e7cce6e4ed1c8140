"""The labelling methods: one module each, and one registry."""
