"""What is the approver shown, and who may approve?"""
