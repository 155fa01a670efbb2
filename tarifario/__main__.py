from tarifario import _enter_project


def main() -> None:
    _enter_project()
    from config import command

    command.main()


if __name__ == "__main__":
    main()
