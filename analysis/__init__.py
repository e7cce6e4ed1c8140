"""The science of Eupnea: formats, methods and statistics, with no Django and no database."""
