/* cortex-m-rt's feature `device` wants this file. The one interrupt is declared in src/board.rs. */
