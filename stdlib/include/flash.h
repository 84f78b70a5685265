#error "flash.h is not available: this toolchain has no flash library"
