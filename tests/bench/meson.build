executable('shapes', 'shapes.cpp', dependencies: core_dependency)
