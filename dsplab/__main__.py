from dsplab._cli import main

main()
