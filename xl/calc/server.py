"""Extensions that qrla 0.1 installed start this module, so it stays under this name."""

from xl.libreoffice.server import main

main()
