// The builder's executable as an array. The library is static, so it has no folder in which to look for a file.
__asm__(".pushsection .rodata\n"
        ".globl BUILDER_IMAGE, BUILDER_IMAGE_SIZE\n"
        ".hidden BUILDER_IMAGE, BUILDER_IMAGE_SIZE\n"
        "BUILDER_IMAGE: .incbin \"" BUILDER_PATH "\"\n"
        "1: .balign 4\n"
        "BUILDER_IMAGE_SIZE: .int 1b - BUILDER_IMAGE\n"
        ".popsection");
