# Breaks that change no behaviour, each with the reason.
