"""The plugin's links to the C++ library and to Sage. Importing this package loads both, in an order that is safe."""

from sage_krylov._bindings import loading

loading.load_extension()
