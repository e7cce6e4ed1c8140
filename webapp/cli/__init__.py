"""The eupnea command."""
