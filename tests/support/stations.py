"""A station that keeps what a transport tells it, so that a test can step the transport."""


class Recorder:
    def __init__(self):
        self.posted, self.rejected, self.notes, self.warnings = [], [], [], []
        self.reject, self.note = self.rejected.append, self.notes.append

    def warn(self, text):
        self.warnings += [text] * (text not in self.warnings)

    def post(self, stream, numbers, age=0):
        self.posted.append((stream, numbers, age))
