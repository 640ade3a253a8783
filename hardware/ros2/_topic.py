"""What a block reads from a topic or writes to it. This needs no DDS library."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TopicUse:
    """`ports` gives the size of each part of the message that is used, in order."""

    topic: str
    message: str
    ports: dict[str, int]
    joints: tuple[str, ...] = ()
    frame: str = ""
    is_stamped: bool = True

    @property
    def dds_name(self) -> str:
        return f"rt/{self.topic.lstrip('/')}"


@dataclass(frozen=True)
class Outlet:
    """With `row`, commands are a robot's, and that row of them is published in `order`."""

    use: TopicUse
    is_command: bool
    is_exclusive: bool
    row: str = ""
    order: tuple[int, ...] = ()
