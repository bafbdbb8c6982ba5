format: jb-book
root: book/index
parts:
  - caption: 1 Sampling
    chapters:
      - file: book/01-sampling/aliasing
      - file: book/01-sampling/spectra
      - file: book/01-sampling/reconstruction
  - caption: 2 Quantization
    chapters:
      - file: book/02-quantization/noise
      - file: book/02-quantization/converters
      - file: book/02-quantization/dither
  - caption: 3 Systems
    chapters:
      - file: book/03-systems/lti
      - file: book/03-systems/fir-iir
  - caption: 4 Convolution
    chapters:
      - file: book/04-convolution/views
      - file: book/04-convolution/blocks
      - file: book/04-convolution/delay-lines
  - caption: 5 z-transforms
    chapters:
      - file: book/05-ztransform/convergence
      - file: book/05-ztransform/inverse
  - caption: 6 Transfer functions
    chapters:
      - file: book/06-transfer/descriptions
      - file: book/06-transfer/placement
      - file: book/06-transfer/inverse-filters
  - caption: 7 Realizations
    chapters:
      - file: book/07-realizations/structures
      - file: book/07-realizations/coefficients
      - file: book/07-realizations/roundoff
  - caption: 8 Applications
    chapters:
      - file: book/08-applications/generators
      - file: book/08-applications/delay-effects
      - file: book/08-applications/reverb
      - file: book/08-applications/dynamics
      - file: book/08-applications/noise-reduction
      - file: book/08-applications/averaging
  - caption: 9 DFT and FFT
    chapters:
      - file: book/09-dft/resolution
      - file: book/09-dft/dft
      - file: book/09-dft/fft
  - caption: 10 FIR design
    chapters:
      - file: book/10-fir/linear-phase
      - file: book/10-fir/windows
      - file: book/10-fir/frequency-sampling
      - file: book/10-fir/equiripple
      - file: book/10-fir/hilbert
  - caption: 11 IIR design
    chapters:
      - file: book/11-iir/prototypes
      - file: book/11-iir/s-to-z
      - file: book/11-iir/equalizers
      - file: book/11-iir/band-designs
      - file: book/11-iir/prony
  - caption: 12 Multirate
    chapters:
      - file: book/12-multirate/interpolation
      - file: book/12-multirate/rate-conversion
      - file: book/12-multirate/delta-sigma
  - caption: 13 Random signals
    chapters:
      - file: book/13-random/correlation
      - file: book/13-random/generators
  - caption: Practice
    chapters:
      - file: book/workbench
      - file: book/labs/index
        sections:
          - file: book/labs/lab1-sampling
          - file: book/labs/lab2-quantization
          - file: book/labs/lab3-convolution
          - file: book/labs/lab4-poles-and-zeros
          - file: book/labs/lab5-fixed-point
          - file: book/labs/lab6-effects
          - file: book/labs/lab7-spectra-and-fir
          - file: book/labs/lab8-ecg
  - caption: Reference
    chapters:
      - file: book/reference/notation
      - file: book/reference/glossary
      - file: book/reference/textbooks
      - file: book/reference/differences
      - file: book/reference/api
        sections:
          - glob: api/*
      - file: book/reference/credits
