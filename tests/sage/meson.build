# The extension once more, with sanitizers on the code that touches the memory of Sage's objects.
sanitizers = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all']
python.extension_module(
  'core',
  bridge_sources,
  '../../src/dense/storage/entries.cpp',
  objects: core_extension.extract_all_objects(recursive: false),
  cpp_args: sanitizers,
  link_args: sanitizers + private_symbols,
  dependencies: [core_dependency, dependency('dl')],
  override_options: ['optimization=1'],
  build_by_default: false,
)
