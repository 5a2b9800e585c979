executable('shapes', 'shapes.cpp', dependencies: core_dependency, build_by_default: false)
