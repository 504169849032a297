data:
  vintage: 2024-12                 # pin FRED-MD
  downloads:
    timeout: 60                    # seconds of silence
    retries: 4
    user_agent: my-institute       # by default the HTTP library's own, since FRED is reported to hang on others
    mirror: https://files.example.org/macroterm    # a web folder in every publisher's place
    addresses:
      gsw: https://files.example.org/curves/nominal.csv
