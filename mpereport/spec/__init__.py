"""From files to a DeviceSpec: the readers, the notation of values, the model, and located errors."""
