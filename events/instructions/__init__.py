"""What must the trading and clearing systems do?"""
