positions = None
