sources = files(
  'runtime/container.cpp',
  'runtime/cpu.cpp',
  'runtime/job.cpp',
  'runtime/memory.cpp',
  'runtime/threads.cpp',
  'runtime/versions.cpp',

  'dense/storage/columns.cpp',
  'dense/storage/entries.cpp',
  'dense/storage/matrix.cpp',
  'dense/storage/planes.cpp',
  'dense/storage/transpose.cpp',
  'dense/fields/binary_field.cpp',
  'dense/fields/extension_field.cpp',
  'dense/fields/field.cpp',
  'dense/fields/flint.cpp',
  'dense/fields/moduli.cpp',
  'dense/fields/random.cpp',
  'dense/fields/wide_field.cpp',
  'dense/fields/word_field.cpp',
  'dense/kernels/bit_blocks.cpp',
  'dense/kernels/portable.cpp',
  'dense/kernels/select.cpp',
  'dense/products/method.cpp',
  'dense/products/product.cpp',
  'dense/products/winograd.cpp',
  'dense/products/zero_blocks.cpp',
  'dense/products/cyclic/cyclic_product.cpp',
  'dense/products/direct/binary_product.cpp',
  'dense/products/extension/carryless_product.cpp',
  'dense/products/extension/evaluation_product.cpp',
  'dense/products/extension/product_formula.cpp',
  'dense/products/extension/schoolbook_product.cpp',
  'dense/products/packed/digit_product.cpp',
  'dense/products/packed/packed_product.cpp',
  'dense/products/packed/paired_product.cpp',
  'dense/products/packed/scheme_product.cpp',
  'dense/products/packed/wide_digits.cpp',
  'dense/products/packed/word_digits.cpp',
  'dense/products/split/crt_product.cpp',
  'dense/products/split/crt_system.cpp',
  'dense/products/split/split_product.cpp',
  'dense/elimination/echelon.cpp',
  'dense/elimination/lu.cpp',
  'dense/elimination/steps.cpp',
  'dense/elimination/triangular.cpp',

  'polymat/adapters/flint_library.cpp',
  'polymat/adapters/flint_matrices.cpp',
  'polymat/adapters/fq_nmod.cpp',
  'polymat/adapters/library.cpp',
  'polymat/adapters/ntl_extension_library.cpp',
  'polymat/adapters/ntl_library.cpp',
  'polymat/approximant_basis.cpp',
  'polymat/approximant_steps.cpp',
  'polymat/determinant.cpp',
  'polymat/diagonal_blocks.cpp',
  'polymat/diagonal_smith.cpp',
  'polymat/division.cpp',
  'polymat/factoring.cpp',
  'polymat/hermite_diagonal.cpp',
  'polymat/hermite_form.cpp',
  'polymat/interpolant_basis.cpp',
  'polymat/invariant_factors.cpp',
  'polymat/kernel_basis.cpp',
  'polymat/known_degrees.cpp',
  'polymat/minimal_recurrence.cpp',
  'polymat/modulus.cpp',
  'polymat/normal_forms.cpp',
  'polymat/partial_linearization.cpp',
  'polymat/pivot_block.cpp',
  'polymat/poly_matrix.cpp',
  'polymat/polynomial.cpp',
  'polymat/popov_form.cpp',
  'polymat/rank.cpp',
  'polymat/reduction.cpp',
  'polymat/relation_basis.cpp',
  'polymat/series.cpp',
  'polymat/series_solver.cpp',
  'polymat/shift.cpp',
  'polymat/truncated_inverse.cpp',
  'polymat/truncated_product.cpp',
  'polymat/products/convolution.cpp',
  'polymat/products/evaluation.cpp',
  'polymat/products/fourier.cpp',
  'polymat/products/karatsuba.cpp',
  'polymat/products/product.cpp',
  'polymat/products/route.cpp',
  'polymat/products/substitution.cpp',
  'polymat/products/transform.cpp',

  'krylov/chain_block.cpp',
  'krylov/chain_form.cpp',
  'krylov/chain_lift.cpp',
  'krylov/chains.cpp',
  'krylov/compression.cpp',
  'krylov/fraction.cpp',
  'krylov/fraction_by_iteration.cpp',
  'krylov/hybrid.cpp',
  'krylov/iteration_costs.cpp',
  'krylov/kalman.cpp',
  'krylov/keller_gehrig.cpp',
  'krylov/krylov.cpp',
  'krylov/operator.cpp',
  'krylov/orbit.cpp',
  'krylov/pencil.cpp',
  'krylov/spanning_chain.cpp',

  'frobenius/coprime_part.cpp',
  'frobenius/cyclic_split.cpp',
  'frobenius/decomposition.cpp',
  'frobenius/direct_evaluation.cpp',
  'frobenius/division.cpp',
  'frobenius/draw.cpp',
  'frobenius/frobenius.cpp',
  'frobenius/power.cpp',
  'frobenius/sorted_generators.cpp',

  'canonical/intertwiners.cpp',
  'canonical/multiples.cpp',
  'canonical/nilpotent_part.cpp',
  'canonical/primary_basis.cpp',
  'canonical/primary_parts.cpp',
  'canonical/residues.cpp',
)

# The interface. These headers are installed, and programs rely on their paths. They include no other header of ours.
headers = [
  'runtime/errors.hpp',
  'runtime/job.hpp',
  'runtime/memory.hpp',
  'runtime/threads.hpp',
  'dense/echelon.hpp',
  'dense/entries.hpp',
  'dense/extension.hpp',
  'dense/field.hpp',
  'dense/flint.hpp',
  'dense/matrix.hpp',
  'dense/product.hpp',
  'polymat/approximant_basis.hpp',
  'polymat/determinant.hpp',
  'polymat/division.hpp',
  'polymat/flint.hpp',
  'polymat/fq_nmod.hpp',
  'polymat/hermite_diagonal.hpp',
  'polymat/hermite_form.hpp',
  'polymat/interpolant_basis.hpp',
  'polymat/invariant_factors.hpp',
  'polymat/kernel_basis.hpp',
  'polymat/minimal_recurrence.hpp',
  'polymat/normal_forms.hpp',
  'polymat/poly_matrix.hpp',
  'polymat/polynomial.hpp',
  'polymat/popov_form.hpp',
  'polymat/product.hpp',
  'polymat/rank.hpp',
  'polymat/relation_basis.hpp',
  'polymat/series.hpp',
  'polymat/truncated_inverse.hpp',
  'polymat/truncated_product.hpp',
  'krylov/fraction.hpp',
  'krylov/kalman.hpp',
  'krylov/krylov.hpp',
  'frobenius/decomposition.hpp',
  'frobenius/frobenius.hpp',
  'frobenius/power.hpp',
  'canonical/centralizer.hpp',
  'canonical/intertwiners.hpp',
  'canonical/primary.hpp',
]

# The reductions add and subtract a constant to round a number, which -ffast-math in CXXFLAGS would optimise away. They
# are exact whether or not a product and a sum are fused, and fusing them doubles the speed.
exact = ['-fno-fast-math', '-fno-associative-math', '-ffp-contract=fast']
# The loops rely on being unrolled. Conda and Linux distributions put -O2 into CXXFLAGS, which would override Meson's -O3.
speed = get_option('optimization') == '3' ? ['-O3'] : []

# The parts of the kernels, from the fastest to the slowest. Only a part's own file is compiled for its instruction sets.
avx2 = ['-mavx2', '-mfma', '-mbmi2']
avx512 = avx2 + ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mavx512vnni', '-mprefer-vector-width=512']
instruction_sets = {}
if host_machine.cpu_family() == 'x86_64' and get_option('x86_kernels')
  instruction_sets = {
    'x86/amx': avx512 + ['-mamx-tile', '-mamx-int8'],
    'x86/vnni': avx512,
    'x86/avx_vnni': avx2 + ['-mavxvnni'],
    'x86/avx2': avx2,
  }
elif host_machine.cpu_family() == 'aarch64'
  instruction_sets = {'arm/dotprod': ['-march=armv8.2-a+dotprod'], 'arm/neon': []}
endif
kernels = []
parts = ''
foreach path, flags : instruction_sets
  if flags.length() == 0 or cpp.has_multi_arguments(flags)
    name = path.split('/')[1]
    kernels += static_library(name, 'dense/kernels' / path + '.cpp', cpp_args: exact + speed + flags)
    parts += 'PART(' + name + ')'
  endif
endforeach

core = library(
  'sage_krylov',
  sources,
  cpp_args: exact + speed + ('-DSAGE_KRYLOV_PARTS=' + parts),
  cpp_pch: 'pch/standard.hpp',
  link_whole: kernels,
  dependencies: libraries,
  install: true,
)
core_dependency = declare_dependency(link_with: core, include_directories: '.', dependencies: libraries)

install_headers(headers, subdir: 'sage_krylov', preserve_path: true)
import('pkgconfig').generate(
  core,
  description: 'Krylov bases and Frobenius forms over finite fields',
  subdirs: 'sage_krylov',
  libraries: libraries,
)
